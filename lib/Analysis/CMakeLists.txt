creol_library(Analysis
  Answers.cpp Case.cpp Batch.cpp Check.cpp CheckOne.cpp RunBatch.cpp Conclude.cpp ConcludeLatency.cpp ConcludePatterns.cpp
  Measures.cpp Result.cpp Run.cpp
  Stages.cpp TooLarge.cpp
  Advice/Headroom.cpp Advice/Priorities.cpp Advice/Ranking.cpp Advice/Trial.cpp
  Directed/Follow.cpp Directed/FullLoad.cpp Directed/Interpreter.cpp Directed/Player.cpp
  Directed/Scenario.cpp Directed/Store.cpp
  Dispatch/Instants.cpp Dispatch/Piece.cpp Dispatch/Policy.cpp Dispatch/Search.cpp
  Dispatch/State.cpp Dispatch/Times.cpp Dispatch/Transition.cpp Dispatch/Witness.cpp
  Dispatch/WriteScript.cpp
  Explain/Explain.cpp Explain/ExplainSystem.cpp Explain/Replay.cpp
  Parts/Contracts.cpp Parts/Guarantee.cpp Parts/Latency.cpp Parts/Propagate.cpp
  Parts/System.cpp
  Strategies/ByDispatch.cpp Strategies/ByParts.cpp Strategies/Proofs.cpp
  Strategies/ByBounds.cpp Strategies/ByCriticalInstants.cpp Strategies/ByFullLoad.cpp
  Strategies/BySearch.cpp Strategies/Findings.cpp
  USES Parse Sema Abstract Bounds Lower Engine)
