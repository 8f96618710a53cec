title: Windows Terminal
language: hlsl
