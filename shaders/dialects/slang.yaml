# Checked against the specification of slang, and RetroArch's list of its names. src/import/containers/libretro.c binds
# those that depend on the preset.
title: libretro slang
language: vulkan
alpha: opaque
prelude: |
  #define _HAS_ORIGINALASPECT_UNIFORMS
  #define _HAS_FRAMETIME_UNIFORMS
pass: &use
  attributes: {Position: [uv, 0, 1], TexCoord: uv}
  uniforms:
    MVP: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, 0, -1, -1, 0, 1]
    OutputSize: [viewport, 1 / viewport]
    FinalViewportSize: [viewport, 1 / viewport]
    FrameCount: 60 * time + 0.5
    FrameDirection: 1
    FrameTimeDelta: 1e6 * delta_time
    OriginalFPS: 60
    Rotation: 0
    OriginalAspect: 4 / 3
    OriginalAspectRotated: 4 / 3
    TotalSubFrames: 1
    CurrentSubFrame: 1
    # The display has no HDR, and the device lies still.
    EnableHDR: 0
    HDRMode: 0
    HDR10: 0
    InverseTonemap: 0
    ExpandGamut: 0
    SubpixelLayout: 0
    Scanlines: 1
    BrightnessNits: 200
    PaperWhiteNits: 200
    MaxNits: 1000
    PeakNits: 1000
    Gyroscope: [0, 0, 0]
    Accelerometer: [0, 0, 0]
    AccelerometerRest: [0, 0, 0]
emitter: *use
