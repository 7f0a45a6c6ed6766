creol_tool(cta-verify cta-verify.cpp Json.cpp Results.cpp Text.cpp USES Engine)
