# The test `regression`. It needs the program alone, and so is there with SDCDAE_TESTS=OFF too.
if(NOT SDCDAE_BASELINE)
  return()
endif()
get_filename_component(baseline ${SDCDAE_BASELINE} ABSOLUTE BASE_DIR ${PROJECT_SOURCE_DIR})
if(NOT SDCDAE_SUITE)
  message(FATAL_ERROR "SDCDAE_BASELINE needs the program, which SDCDAE_SUITE=OFF leaves out")
endif()
add_test(NAME regression COMMAND ${PROJECT_SOURCE_DIR}/scripts/regression ${baseline})
set_tests_properties(regression PROPERTIES LABELS regression RUN_SERIAL ON TIMEOUT 7200
                     ENVIRONMENT "SDCDAE_BUILD=${PROJECT_BINARY_DIR}")
