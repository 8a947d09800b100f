find_package(GTest REQUIRED)
include(GoogleTest)

# One program, so that the test library's headers are compiled few times.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(regrid_tests ${sources})
set_target_properties(regrid_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 9)
target_include_directories(regrid_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(regrid_tests PRIVATE REGRID_OWN_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
# The work is in the library, and tests compile several times faster unoptimised.
target_compile_options(regrid_tests PRIVATE -O0)
target_link_libraries(regrid_tests PRIVATE regrid regrid_settings GTest::gmock GTest::gtest_main)
gtest_discover_tests(regrid_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)
