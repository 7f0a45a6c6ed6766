target_sources(CreolEngine PRIVATE
  Branchpoints.cpp
  Calls.cpp
  Clocks.cpp
  Compiler.cpp
  Control.cpp
  Declarations.cpp
  Discard.cpp
  Emitter.cpp
  Expressions.cpp
  Ignored.cpp
  MetaReads.cpp
  Priorities.cpp
  Processes.cpp
  Queries.cpp
  Targets.cpp
  Uses.cpp)
