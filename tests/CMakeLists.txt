find_package(GTest REQUIRED)
include(GoogleTest)

# One program a folder: test_formats, test_problem and so on.
foreach(folder ${REGRID_FOLDERS})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(test_${folder} ${sources})
    target_include_directories(test_${folder} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_definitions(test_${folder} PRIVATE REGRID_OWN_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
    # The work is in the library, and tests compile several times faster unoptimised.
    target_compile_options(test_${folder} PRIVATE -O0)
    target_link_libraries(test_${folder} PRIVATE regrid regrid_settings GTest::gmock GTest::gtest_main)
    gtest_discover_tests(test_${folder} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         PROPERTIES LABELS ${folder} TIMEOUT 600)
  endif()
endforeach()
