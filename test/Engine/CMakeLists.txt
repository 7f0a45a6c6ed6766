creol_unittest(Engine DifferentialTest.cpp RandomNetwork.cpp Reference.cpp VerifyTest.cpp USES Engine)
