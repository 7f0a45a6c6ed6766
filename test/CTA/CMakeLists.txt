creol_unittest(CTA CloneTest.cpp FeaturesTest.cpp PrintTest.cpp USES CTA)
