creol_library(Analysis
  Batch.cpp RunBatch.cpp Check.cpp CheckOne.cpp
  Answers.cpp Case.cpp Conclude.cpp ConcludeLatency.cpp ConcludePatterns.cpp
  Needs.cpp Result.cpp Run.cpp Size.cpp TooLarge.cpp Turns.cpp
  Advice/Headroom.cpp Advice/Priorities.cpp Advice/Ranking.cpp Advice/Trial.cpp
  Directed/Follow.cpp Directed/FullLoad.cpp Directed/NetworkRun.cpp Directed/Scenario.cpp
  Directed/Simulation.cpp
  Dispatch/Instants.cpp Dispatch/Policy.cpp Dispatch/Search.cpp Dispatch/State.cpp
  Dispatch/Steps.cpp Dispatch/Times.cpp Dispatch/Transition.cpp Dispatch/Witness.cpp
  Dispatch/WriteScript.cpp
  Explain/Explain.cpp Explain/ExplainSystem.cpp Explain/Replay.cpp
  Strategies/ByBounds.cpp Strategies/ByCriticalInstants.cpp Strategies/ByDispatch.cpp
  Strategies/ByFullLoad.cpp Strategies/ByParts.cpp Strategies/BySearch.cpp
  Strategies/Findings.cpp Strategies/Proofs.cpp Strategies/Strategies.cpp
  USES Parse Sema Abstract Bounds Lower Engine)
