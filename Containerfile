# An image with emberbake, Mesa and git: for GitLab, and for macOS or Windows. Podman takes the same commands.
#
#     docker build -f Containerfile -t emberbake .
#     docker run --rm -v "${PWD}:/work" emberbake emberbake test shaders.yaml --against HEAD --report report
#
# Mount the top folder of your repository, because --against reads its .git. With Docker on Linux, add
# `--user "$(id -u):$(id -g)"`, or the files that it writes will belong to root.

FROM debian:12-slim AS build
WORKDIR /source
# The packages come first, so that a change to the source does not install them again.
COPY ci/setup ci/setup
RUN ci/setup compile
COPY . .
RUN make CFLAGS=-O3 LDFLAGS=-s && ci/setup --needs build/emberbake > build/packages

FROM debian:12-slim
# glslang-tools is here for `--portable`, and with spirv-cross for HLSL and Vulkan GLSL; ca-certificates is for
# `git fetch`. ffmpeg is left out, because it is large and only `video` needs it. To add it, or git-lfs, build with
# `--build-arg EXTRA_PACKAGES=ffmpeg`.
ARG EXTRA_PACKAGES=
COPY --from=build /source/build/packages /tmp/packages
RUN apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive xargs -a /tmp/packages apt-get install -y -qq --no-install-recommends \
        glslang-tools spirv-cross ca-certificates $EXTRA_PACKAGES \
    && apt-get clean \
    && rm -rf /var/lib/apt/lists/* /tmp/packages
COPY --from=build /source/build/emberbake /usr/local/bin/emberbake

# git refuses a repository that another user owns, as a mounted folder or a CI job's checkout usually is.
RUN git config --system safe.directory '*'
# A user that is given with --user has no home folder to keep compiled shaders in.
ENV MESA_SHADER_CACHE_DIR=/tmp/mesa-cache
WORKDIR /work

# There is no ENTRYPOINT, because GitLab starts a shell in the image to run a job's script.
CMD ["emberbake", "--help"]
