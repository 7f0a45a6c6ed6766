creol_library(Lower
  Abs.cpp Arrivals.cpp Builder.cpp Calls.cpp Connect.cpp Declarations.cpp Detector.cpp
  Determinism.cpp Drawing.cpp DrawnInterface.cpp Flow.cpp Interfaces.cpp Laps.cpp Lower.cpp
  MethodAutomaton.cpp Monitor.cpp Plan.cpp Product.cpp Queries.cpp Regardless.cpp Review.cpp Rules.cpp
  Schedulers.cpp Starter.cpp Symmetry.cpp Text.cpp
  USES AST CTA)
creol_embed(Text)
