version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
    - COMMENT_SERVICE
    - COMMENT_RPC
    - COMMENT_ENUM
  # These names are the Open Bank Project's, and its clients depend on them.
  ignore_only:
    PACKAGE_VERSION_SUFFIX:
      - proto/code/obp
    RPC_RESPONSE_STANDARD_NAME:
      - proto/code/obp
breaking:
  use:
    - FILE
