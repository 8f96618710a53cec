# Copy this to .gitlab-ci.yml. Build emberbake's Containerfile, push the image to your registry, and set the CI/CD
# variable EMBERBAKE_IMAGE to its name. To compare with approved pictures, remove --against and its value.
shaders:
  image: $EMBERBAKE_IMAGE
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: "0"  # the whole history, so that it holds the merge request's base
  script:
    # GitLab sets the first of the two commits only when it tests the result of the merge.
    - emberbake test shaders.yaml --report report --junit report/junit.xml
      --against "${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-$CI_MERGE_REQUEST_DIFF_BASE_SHA}"
  artifacts:
    when: always
    paths: [report]
    reports:
      junit: report/junit.xml
