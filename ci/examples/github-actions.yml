# Copy this to .github/workflows/shaders.yml. OWNER is the account that holds emberbake, and REF is a tag or a commit.
name: shaders
on:
  pull_request:
  push:
    branches: [main]  # a new pull request can use this branch's caches, but not those of other pull requests

jobs:
  shaders:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: OWNER/emberbake/ci@REF
        with: {paths: shaders.yaml}  # add `against: goldens` to compare with approved pictures
