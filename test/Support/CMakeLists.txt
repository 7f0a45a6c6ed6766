creol_unittest(Support BudgetTest.cpp DiagnosticsTest.cpp USES Support)
