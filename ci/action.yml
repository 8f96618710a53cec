# A GitHub action, used as `uses: OWNER/emberbake/ci@REF`. examples/github-actions.yml shows a whole workflow.
# It needs an Ubuntu or Debian runner. `ci/lint` checks this file, and `ci/try-action` runs its scripts.
#
# Values reach the scripts only through `env`, so that the shell never reads an input or a branch's name as code.
name: emberbake
description: Draw your shaders with no GPU, and fail if their pictures have changed.

inputs:
  paths:
    description: The suites, scenes, shaders or folders to test, with spaces or lines between. Quote one with a space.
    required: true
  against:
    description: >-
      The git revision to compare with, or `goldens` to compare with approved pictures. The default is the base of the
      pull request, or the commit before the push.
    default: ""
  strict:
    description: Whether to fail on any warning, and to look for NaN and unwritten outputs too.
    default: "false"
  arguments:
    description: More options for `emberbake test`, such as `--portable --tolerance 4`.
    default: ""
  packages:
    description: >-
      More packages for apt to install, with spaces between. HLSL and Vulkan GLSL need `glslang-tools spirv-cross`.
    default: ""

runs:
  using: composite
  steps:
    - name: Check the inputs, and name the caches
      id: plan
      shell: bash
      env:
        PATHS: ${{ inputs.paths }}
        STRICT: ${{ inputs.strict }}
        ARGUMENTS: ${{ inputs.arguments }}
        PACKAGES: ${{ inputs.packages }}
      run: |
        refuse() { echo "::error title=emberbake::$1" && exit "$2"; }
        command -v apt-get > /dev/null || refuse "This action needs an Ubuntu or Debian runner." 3
        [[ $PATHS == *[![:space:]]* ]] || refuse "The input 'paths' is empty. Name a suite, as in shaders.yaml." 2
        [[ $STRICT == true || $STRICT == false ]] || refuse "The input 'strict' must be true or false." 2
        # apt would read a name that starts with a hyphen as an option, and remove one that ends with it.
        [[ "$PACKAGES " =~ ^[[:space:]]*([a-z0-9][a-z0-9+.-]*[a-z0-9+][[:space:]]+)*$ ]] ||
          refuse "The input 'packages' must be names of packages, as in glslang-tools spirv-cross." 2

        # Each use of the action has a folder of its own. Its random ending also keeps the names of artifacts apart.
        work=$(mktemp -d "$RUNNER_TEMP/emberbake.XXXXXX")

        # xargs splits words and removes quotes as a shell does, but expands nothing.
        for words in "$PATHS" "$ARGUMENTS"; do
          xargs -r printf '%s\0' <<< "$words" >> "$work/words" ||
            refuse "The input 'paths' or 'arguments' has a quote that is not closed." 2
        done

        # GitHub fetches an action without its .git, and hashFiles sees only the workspace, so the hash is made here.
        cd "$GITHUB_ACTION_PATH/.."
        sources=$(find . \( -path ./.git -o -path ./build -o -path ./docs -o -path ./golden -o -path ./tests \) -prune \
          -o -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum)
        suite=$(sha256sum < "$work/words")
        # shellcheck source=/dev/null
        system=$(. /etc/os-release && echo "$ID-${VERSION_ID:-testing}-$(uname -m)")
        {
          echo "work=$work"
          echo "unique=${work##*.}"
          echo "program-key=emberbake-program-$system-${sources:0:32}"
          echo "mesa-of-system=emberbake-mesa-$system-"
          echo "mesa-of-suite=emberbake-mesa-$system-${suite:0:16}-"
        } >> "$GITHUB_OUTPUT"

    - name: Fetch the revision to compare with
      id: revision
      if: inputs.against != 'goldens'
      shell: bash
      env:
        AGAINST: ${{ inputs.against }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
        BEFORE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
        FIRST_PUSHED: ${{ github.event.commits[0].id }}
      run: |
        refuse() { echo "::error title=emberbake::$1" >&2 && exit 2; }
        commit_of() { git rev-parse --verify --quiet --end-of-options "$1^{commit}"; }
        known() { commit_of "$1" || commit_of "origin/$1"; }
        # A shallow clone hides a commit's parents from git's other commands, but the commit's text still names them.
        parent_of() { git cat-file commit "$1" | sed -n '1,/^$/s/^parent //p' | sed -n "$2p"; }

        # Prints the commit that a revision names. --depth is only for a shallow clone, as it would truncate a full one.
        obtain() {
          local depth=()
          known "$1" && return
          if [[ $(git rev-parse --is-shallow-repository) == true ]]; then depth=(--depth 1); fi
          if [[ $1 =~ ^[[:alnum:]_][^:~^*]*$ ]] && git fetch --quiet --no-tags "${depth[@]}" origin "${1#origin/}"; then
            commit_of FETCH_HEAD && return
          fi
          # A revision such as HEAD~2, or a short hash, cannot be fetched by name. It needs the history.
          if [[ ${#depth[@]} -gt 0 ]] && git fetch --quiet --tags --unshallow origin; then
            known "$1" && return
          fi
          refuse "'$1' is not in the checkout, and could not be fetched. Check 'against', or use 'fetch-depth: 0'."
        }

        commit_of HEAD > /dev/null || refuse "There is no git checkout here. Run actions/checkout before this action."
        revision=${AGAINST:-$BEFORE}
        if [[ -z $AGAINST && -n $PULL_HEAD && $(parent_of HEAD 2) == "$PULL_HEAD" ]]; then
          # The checkout is the pull request merged into its base, which may have moved on from the one in the event.
          revision=$(parent_of HEAD 1)
        elif [[ $revision =~ ^(0{40,})?$ ]]; then
          # A new branch has zeros as the commit before, and a run by hand has none. Take the parent of the first commit
          # that was pushed, or else of the checkout. A repository's very first commit has no parent, and stands for it.
          first=$(obtain "${FIRST_PUSHED:-HEAD}")
          revision=$(parent_of "$first" 1)
          revision=${revision:-$first}
        fi
        commit=$(obtain "$revision")
        echo "Comparing with $commit"
        echo "commit=$commit" >> "$GITHUB_OUTPUT"

    - name: Restore the program
      id: program
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/emberbake-program
        key: ${{ steps.plan.outputs.program-key }}

    - name: Build the program
      if: steps.program.outputs.cache-hit != 'true'
      shell: bash
      env:
        WORK: ${{ steps.plan.outputs.work }}
      run: |
        cd "$GITHUB_ACTION_PATH/.."
        ci/setup compile
        make BUILD="$WORK/build" CFLAGS=-O3 LDFLAGS=-s
        install -D "$WORK/build/emberbake" "$RUNNER_TEMP/emberbake-program/emberbake"
        ci/setup --needs "$WORK/build/emberbake" > "$RUNNER_TEMP/emberbake-program/packages"

    # It is saved now, because actions/cache on its own would save it only after a job that passes.
    - name: Save the program
      if: steps.program.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/emberbake-program
        key: ${{ steps.plan.outputs.program-key }}

    - name: Install Mesa and the program's libraries
      shell: bash
      env:
        ARGUMENTS: ${{ inputs.arguments }}
        PACKAGES: ${{ inputs.packages }}
      run: |
        mapfile -t packages < "$RUNNER_TEMP/emberbake-program/packages"
        if [[ $ARGUMENTS == *--portable* ]]; then packages+=(glslang-tools); fi
        "$GITHUB_ACTION_PATH/setup" --packages "${packages[@]}" "$PACKAGES"

    # A saved cache cannot be changed, so each run saves under a new key, and starts from the latest of the others.
    - name: Restore the compiled shaders
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/emberbake-mesa
        key: ${{ steps.plan.outputs.mesa-of-suite }}${{ steps.plan.outputs.unique }}
        restore-keys: |
          ${{ steps.plan.outputs.mesa-of-suite }}
          ${{ steps.plan.outputs.mesa-of-system }}

    - name: Test
      id: test
      shell: bash
      env:
        WORK: ${{ steps.plan.outputs.work }}
        ARTIFACT: emberbake-report-${{ steps.plan.outputs.unique }}
        COMMIT: ${{ steps.revision.outputs.commit }}
        STRICT: ${{ inputs.strict }}
        MESA_SHADER_CACHE_DIR: ${{ runner.temp }}/emberbake-mesa
        MESA_SHADER_CACHE_MAX_SIZE: 200M
      run: |
        mapfile -d '' words < "$WORK/words"
        options=(--report "$WORK/report" --markdown "$WORK/summary.md")
        if [[ -n $COMMIT ]]; then options+=(--against "$COMMIT"); fi
        if [[ $STRICT == true ]]; then options+=(--strict); fi

        status=0
        "$RUNNER_TEMP/emberbake-program/emberbake" test "${options[@]}" "${words[@]}" || status=$?

        if [[ -f $WORK/summary.md ]]; then
          cat "$WORK/summary.md"
        else
          echo "### emberbake test stopped with exit code $status; the log says why"
        fi >> "$GITHUB_STEP_SUMMARY"
        if [[ -f $WORK/report/index.html ]]; then
          printf '\nThe report is in the artifact %s.\n' "$ARTIFACT" >> "$GITHUB_STEP_SUMMARY"
          echo "artifact=$ARTIFACT" >> "$GITHUB_OUTPUT"
        fi
        if [[ -d $MESA_SHADER_CACHE_DIR ]]; then echo "compiled=true" >> "$GITHUB_OUTPUT"; fi
        exit "$status"

    - name: Save the compiled shaders
      if: ${{ !cancelled() && steps.test.outputs.compiled == 'true' }}
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/emberbake-mesa
        key: ${{ steps.plan.outputs.mesa-of-suite }}${{ steps.plan.outputs.unique }}

    - name: Upload the report
      if: ${{ !cancelled() && steps.test.outputs.artifact != '' }}
      uses: actions/upload-artifact@v6
      with:
        name: ${{ steps.test.outputs.artifact }}
        path: ${{ steps.plan.outputs.work }}/report
