creol_unittest(Engine DifferentialTest.cpp LivenessTest.cpp RandomNetwork.cpp Reference.cpp SimulatorTest.cpp VerifierTest.cpp VerifyTest.cpp USES Engine)
