creol_unittest(Zone ZoneTest.cpp USES Zone)
