title: libretro
