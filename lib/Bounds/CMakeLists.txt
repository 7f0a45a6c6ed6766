creol_library(Bounds
  Rules/Claims.cpp Rules/Demand.cpp Rules/Guarantee.cpp Rules/Intervals.cpp Rules/PathState.cpp
  Rules/Tasks.cpp Rules/Windows.cpp
  Checker/Checker.cpp Checker/Contracts.cpp Checker/Latency.cpp
  Finder/Parts.cpp Finder/Responses.cpp
  Released/Forwarders.cpp Released/Print.cpp
  USES Core)
