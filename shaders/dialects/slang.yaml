title: libretro slang
language: vulkan
