variables:
  EMBERBAKE_GIT: ""  # where to clone emberbake from
  SCENES: effects    # your scene files, or their folder

goldens:
  image: debian:12
  before_script:
    - apt-get update -qq && apt-get install -y -qq git make
    - git clone --depth 1 "$EMBERBAKE_GIT" /tmp/emberbake
    - make -C /tmp/emberbake setup install
  script:
    - emberbake test $SCENES --report report --junit report/junit.xml
  artifacts:
    when: always
    paths: [report]
    reports:
      junit: report/junit.xml
