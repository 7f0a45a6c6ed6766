creol_library(Server
  Annotations.cpp
  Capabilities.cpp
  Definition.cpp
  Framing.cpp
  Isolate.cpp
  Outline.cpp
  Positions.cpp
  Problems.cpp
  Server.cpp
  Snapshot.cpp
  Verdicts.cpp
  Worker.cpp
  USES Analysis)
target_compile_definitions(CreolServer PRIVATE CREOL_VERSION="${PROJECT_VERSION}")
