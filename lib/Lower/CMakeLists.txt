creol_library(Lower
  Legend.cpp Lower.cpp StateView.cpp
  Drawings/ClockConditions.cpp Drawings/Drawing.cpp Drawings/DrawnPolicy.cpp Drawings/Starter.cpp
  Drawings/Supervision.cpp
  Emit/Abs.cpp Emit/Builder.cpp Emit/DataFlow.cpp Emit/Naming.cpp Emit/NetworkBuilder.cpp
  Environment/Arrivals.cpp Environment/Connect.cpp Environment/Determinism.cpp
  Environment/DrawnInterface.cpp Environment/Environment.cpp Environment/Monitor.cpp
  Environment/Product.cpp Environment/Symmetry.cpp
  Methods/Calls.cpp Methods/GuessFreePaths.cpp Methods/MethodAutomaton.cpp Methods/Rules.cpp
  Plan/Plan.cpp
  Queries/DeadlockDetector.cpp Queries/Progress.cpp Queries/Queries.cpp
  Runtime/Declarations.cpp Runtime/Schedulers.cpp
  USES Core CTA)
creol_embed(Text . *.cta)
