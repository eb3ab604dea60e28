pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(MPI REQUIRED COMPONENTS C)

# Open MPI's permissions, which other MPIs ignore.
set(environment OPENBLAS_NUM_THREADS=1 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    "SDCDAE_BUILD=${PROJECT_BINARY_DIR}" "MPIEXEC=${MPIEXEC_EXECUTABLE}")

function(add_labelled_test name labels)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS "${labels}" ENVIRONMENT "${environment}" TIMEOUT 900)
endfunction()

function(add_test_program name)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE sdcdae_suite PkgConfig::CMOCKA)
endfunction()

function(add_unit_test name labels)
  add_test_program(${name})
  add_labelled_test(${name} "${labels}" test_${name})
endfunction()

function(add_script_test name labels)
  add_labelled_test(${name} "${labels}" bash ${CMAKE_CURRENT_SOURCE_DIR}/scripts/${name}.sh)
endfunction()

foreach(name references authors coefficients order problems hard_cases properties events preconditioners
        bounds diagnosis random_models instability noise large published schemes mixed implicit)
  add_unit_test(${name} "accuracy;serial")
endforeach()
add_test_program(generator)
target_include_directories(test_generator PRIVATE ${PROJECT_SOURCE_DIR}/generator)
add_labelled_test(reference-generator accuracy test_generator)
foreach(name library calls lapack failures input runner radau5)
  add_unit_test(${name} serial)
endforeach()
set_target_properties(test_radau5 PROPERTIES ENABLE_EXPORTS ON) # for its stand-ins of R's functions
set_tests_properties(radau5 PROPERTIES SKIP_RETURN_CODE 77)
target_include_directories(test_lapack PRIVATE ${PROJECT_SOURCE_DIR}/solvers/src)
if(NOT SDCDAE_SANITIZE AND NOT SDCDAE_FUZZ) # they replace malloc themselves
  add_unit_test(allocation serial)
endif()
add_test_program(full)
target_include_directories(test_full PRIVATE ${PROJECT_SOURCE_DIR}/solvers/src)
foreach(isa IN LISTS SDCDAE_ISAS) # the processor's best stands in for one that it lacks
  add_labelled_test(full-${isa} "accuracy;serial" test_full)
  set_property(TEST full-${isa} APPEND PROPERTY ENVIRONMENT SDCDAE_ISA=${isa})
endforeach()
add_test_program(ranks)
add_labelled_test(ranks mpi ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 16 ${MPIEXEC_PREFLAGS}
                  $<TARGET_FILE:test_ranks>)

file(GLOB corpus_sources CONFIGURE_DEPENDS corpus/*.c)
add_executable(corpus ${corpus_sources})
target_link_libraries(corpus PRIVATE sdcdae_suite ${CMAKE_DL_LIBS})

add_executable(sdcdae_altered altered.c)
target_include_directories(sdcdae_altered PRIVATE ${PROJECT_SOURCE_DIR}/solvers/src)
target_link_libraries(sdcdae_altered PRIVATE sdcdae_cli)
target_link_options(sdcdae_altered PRIVATE
  LINKER:--wrap=sdc_round_collocation,--wrap=sdc_fill_q_delta,--wrap=sdc_solver_create_sized,--wrap=sdc_solver_step
  LINKER:--wrap=sdc_solve_node)

add_executable(sdcdae_slowed slowed.c)
target_link_libraries(sdcdae_slowed PRIVATE sdcdae_cli)
target_link_options(sdcdae_slowed PRIVATE LINKER:--wrap=new_stepper,--wrap=run_to_end)

foreach(example banded sparse rk4)
  add_library(${example} MODULE ${PROJECT_SOURCE_DIR}/examples/${example}.c)
  target_include_directories(${example} PRIVATE ${PROJECT_SOURCE_DIR}/solvers/include)
  target_compile_options(${example} PRIVATE ${SDCDAE_WARNINGS})
  target_link_libraries(${example} PRIVATE m)
  set_target_properties(${example} PROPERTIES PREFIX "")
endforeach()

# A program and a model as they were built against the headers of each release.
foreach(release 1525a94 381efd8 77c7881)
  add_executable(test_${release} test_library.c)
  target_include_directories(test_${release} BEFORE PRIVATE released/include-${release})
  target_link_libraries(test_${release} PRIVATE sdcdae PkgConfig::CMOCKA)
  add_labelled_test(released-${release} serial test_${release})
  add_library(banded_${release} MODULE ${PROJECT_SOURCE_DIR}/examples/banded.c)
  target_include_directories(banded_${release} PRIVATE released/include-${release})
  set_target_properties(banded_${release} PROPERTIES PREFIX "")
endforeach()

add_script_test(corpus accuracy)
add_script_test(generator "accuracy;serial")
add_script_test(claims accuracy) # under the sanitizers, `check` and `references` run its code
add_script_test(baseline accuracy)
add_script_test(remake accuracy)
add_script_test(spoiled accuracy)
file(GLOB figures CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/experiments/fig*.yaml
     ${PROJECT_SOURCE_DIR}/experiments/grid-*.yaml)
list(FILTER figures EXCLUDE REGEX grid-small) # its cases are among the other grids'
foreach(descriptor IN LISTS figures)
  get_filename_component(name ${descriptor} NAME_WE)
  add_labelled_test(${name} accuracy bash ${CMAKE_CURRENT_SOURCE_DIR}/scripts/figure.sh ${name})
endforeach()
foreach(name commands check own_references compare history pair export includes outputs resume text verdicts)
  add_script_test(${name} serial)
endforeach()
add_script_test(manuscript serial)
add_script_test(schemes_in_kinds serial)
add_script_test(layouts figures)
add_script_test(released figures)
add_script_test(sizes figures)
add_script_test(bisect scripts)
add_script_test(instructions counts)
set_tests_properties(instructions PROPERTIES SKIP_RETURN_CODE 77) # Valgrind cannot run a native AVX-512 build
add_script_test(pair_builds mpi)
add_script_test(orphans mpi)
add_script_test(topology mpi)
add_script_test(launcher mpi)
add_script_test(environment mpi)
add_script_test(files mpi)
add_script_test(reproduce mpi)
add_script_test(slurm mpi)
if(TARGET sdcdae_python)
  add_script_test(python_package python)
  add_script_test(pip "install;python")
  add_script_test(python_models "mpi;python")
  set_tests_properties(python_models PROPERTIES RUN_SERIAL ON)
endif()
add_script_test(fetch install)
add_script_test(packages install)
add_script_test(install "mpi;install")
set_tests_properties(packages PROPERTIES FIXTURES_SETUP packages)
set_tests_properties(install PROPERTIES FIXTURES_REQUIRED packages)
set_tests_properties(ranks topology launcher environment reproduce slurm install PROPERTIES RUN_SERIAL ON)
# Long ones start first, so that none is left to run alone.
set_tests_properties(corpus verdicts claims reference-generator baseline fetch packages files PROPERTIES COST 100)

# Without libFuzzer these are still compiled, so that they cannot rot.
foreach(name descriptor results preconditioner)
  if(SDCDAE_FUZZ)
    add_executable(fuzz_${name} fuzz/${name}.c)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT fuzz/${name}.c)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE sdcdae_suite)
endforeach()
