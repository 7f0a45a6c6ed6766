creol_library(Server
  Annotations.cpp
  Definition.cpp
  Framing.cpp
  Outline.cpp
  Problems.cpp
  Protocol.cpp
  Server.cpp
  Snapshot.cpp
  Verdicts.cpp
  Worker.cpp
  USES Analysis)
target_compile_definitions(CreolServer PRIVATE CREOL_VERSION="${PROJECT_VERSION}")
