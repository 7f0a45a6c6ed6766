creol_library(Analysis
  Check.cpp Conclude.cpp Explain.cpp ExplainSystem.cpp Inquiry.cpp Replay.cpp Result.cpp
  Strain.cpp
  USES Parse Sema Abstract Lower Engine)
