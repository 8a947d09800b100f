# Highway includes this source once for each instruction set.
set_source_files_properties(src/regrid/quantum/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Unoptimised, each vector operation is a call, and a test takes minutes.
set_source_files_properties(src/regrid/quantum/kernels.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Debug>:-O1>)
