# Checked against microsoft/terminal: samples/PixelShaders/README.md, and BackendD3D.cpp and custom_shader_vs.hlsl in
# src/renderer/atlas. The terminal binds by register and by offset, and these are the names that its samples use.
title: Windows Terminal
language: hlsl
signs: {PixelShaderSettings: 4, shaderTexture: 3, samplerState: 1, Resolution: 1, Background: 1}
alpha: premultiplied
is_wide: true
pass: &use
  uniforms:
    Time: time
    Scale: 1
    Resolution: viewport
    Background: [0.047, 0.047, 0.047, 1]  # of the default colour scheme
    # The terminal's text, on a clear ground. Shaders draw their effect behind it, so an opaque picture would hide that.
    shaderTexture: {texture: testtext, wrap: border}
emitter: *use
