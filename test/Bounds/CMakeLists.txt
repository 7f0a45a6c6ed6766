creol_unittest(Bounds CheckerTest.cpp USES Parse Sema Abstract Bounds)
