# GCC 12 sees a use after free, which is not there, in Eigen as Spectra calls it.
target_compile_options(regrid_coherency PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-use-after-free>)
