"""Tells lit where the tests are, and what their RUN lines may use."""
import os
import resource
import shutil
import sys

import lit.formats


def configure(config):
    config.name = "creol"
    config.test_format = lit.formats.ShTest(execute_external=True)
    config.suffixes = [".creol", ".cast", ".cta", ".xta", ".test"]
    config.excludes = ["Inputs"]
    config.test_source_root = os.path.join(config.source_root, "test")
    config.test_exec_root = os.path.join(config.build_root, "test")
    config.environment["PATH"] = os.pathsep.join(
        [os.path.join(config.build_root, "bin"), config.llvm_tools, os.environ["PATH"]])
    config.environment["PYTHONDONTWRITEBYTECODE"] = "1"

    inputs = os.path.join(config.test_source_root, "Inputs")
    config.substitutions += [
        ("%exits", os.path.join(inputs, "exits")),
        ("%unittests", os.path.join(config.build_root, "unittests")),
        ("%examples", os.path.join(config.source_root, "examples")),
        ("%utils", os.path.join(config.source_root, "utils")),
        ("%root", config.source_root),
        ("%build", config.build_root),
        ("%cmake", config.cmake),
        ("%python", sys.executable),
    ]

    # A test that REQUIRES a missing feature is listed as unsupported.
    for feature, variable in [("utap", "UTAP_SYNTAXCHECK"), ("utap-queries", "UTAP_QUERYCHECK"),
                              ("tchecker", "TCK_REACH")]:
        if os.environ.get(variable):
            config.available_features.add(feature)
            config.environment[variable] = os.environ[variable]
    for program in ["chromium", "dot", "nvim"]:
        if shutil.which(program):
            config.available_features.add(program)
    if config.sanitizers:
        config.available_features.add("sanitizers")
        # Their frames are several times as large, and the limits on nesting assume 8 MiB.
        hard = resource.getrlimit(resource.RLIMIT_STACK)[1]
        resource.setrlimit(resource.RLIMIT_STACK,
                           (32 << 20 if hard == resource.RLIM_INFINITY else hard, hard))
