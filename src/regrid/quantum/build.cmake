# Highway includes this source once for each instruction set.
set_source_files_properties(src/regrid/quantum/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
