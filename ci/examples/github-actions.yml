name: effects
on: [push, pull_request]

env:
  EMBERBAKE_GIT: ${{ vars.EMBERBAKE_GIT }} # where to clone emberbake from
  SCENES: effects                          # your scene files, or their folder

jobs:
  goldens:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Install emberbake
        run: |
          git clone --depth 1 "$EMBERBAKE_GIT" "$RUNNER_TEMP/emberbake"
          make -C "$RUNNER_TEMP/emberbake" setup all
          sudo make -C "$RUNNER_TEMP/emberbake" install
      - run: emberbake test $SCENES --report report --junit report/junit.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: emberbake-report
          path: report
