add_compile_options(${SDCDAE_WARNINGS})
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET GLOBAL yaml-0.1)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)
pkg_check_modules(HWLOC REQUIRED IMPORTED_TARGET GLOBAL hwloc>=2.1)
find_package(benchmark REQUIRED)
find_package(LAPACK REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS
  execution/*.c execution/*.cpp formats/*.c machine/*.c stages/*.c support/*.c)
list(FILTER sources EXCLUDE REGEX "/peers/(gsl|ida|cvode|sundials_linear)\\.c$") # added below where they are found
add_library(sdcdae_suite STATIC ${sources})
target_include_directories(sdcdae_suite PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(sdcdae_suite
  PUBLIC sdcdae_problems sdcdae_generator sdcdae_mpi_static PkgConfig::JANSSON
  PRIVATE PkgConfig::YAML PkgConfig::FFTW PkgConfig::HWLOC benchmark::benchmark LAPACK::LAPACK Threads::Threads
          ZLIB::ZLIB ${CMAKE_DL_LIBS})
# Binding a symbol at its first call would add to one case's count of instructions.
target_link_options(sdcdae_suite INTERFACE LINKER:-z,now
  LINKER:--dynamic-list=${CMAKE_CURRENT_SOURCE_DIR}/exported.symbols)

file(RELATIVE_PATH data_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/sdcdae)
set_source_files_properties(support/files.c PROPERTIES COMPILE_DEFINITIONS
  "DATA_FROM_PROGRAM=\"${data_from_program}\";SOURCE_FOLDER=\"${PROJECT_SOURCE_DIR}\"")
file(RELATIVE_PATH python_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_PREFIX}/${SDCDAE_PYTHON_FOLDER})
set_source_files_properties(execution/model/python.c PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/python
  COMPILE_DEFINITIONS "PYTHON_FROM_PROGRAM=\"${python_from_program}\"")
set_source_files_properties(machine/launch_line.c PROPERTIES COMPILE_DEFINITIONS
  "BUILD_MPIEXEC=\"${MPIEXEC_EXECUTABLE}\"")
set_source_files_properties(machine/calibration.c machine/speed_probe.c PROPERTIES COMPILE_OPTIONS
  "-O2;-fno-tree-vectorize;-ffp-contract=off;-falign-functions=64;-falign-loops=32")

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(JOIN " " flags ${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}} ${SDCDAE_FLAGS})
if(flags MATCHES "-m(arch|cpu)=native") # the compiler's own macros say what that stands for here
  execute_process(COMMAND ${CMAKE_C_COMPILER} ${CMAKE_MATCH_0} -dM -E -x c /dev/null OUTPUT_VARIABLE macros)
  string(MD5 native_target "${macros}")
  string(SUBSTRING ${native_target} 0 8 native_target)
endif()
add_custom_target(build_info
  COMMAND ${CMAKE_COMMAND} "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DFLAGS=${flags}"
          "-DCOMPILER=${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}" "-DNATIVE_TARGET=${native_target}"
          -P ${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake
  BYPRODUCTS build_info.h VERBATIM)
add_dependencies(sdcdae_suite build_info)

if(SDCDAE_PEERS)
  include(${PROJECT_SOURCE_DIR}/cmake/Peers.cmake)
endif()

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_library(sdcdae_cli OBJECT ${cli_sources})
target_link_libraries(sdcdae_cli PUBLIC sdcdae_suite)
add_executable(sdcdae_program)
target_link_libraries(sdcdae_program PRIVATE sdcdae_cli)
if(TARGET sdcdae_python)
  add_dependencies(sdcdae_program sdcdae_python)
endif()
set_target_properties(sdcdae_program PROPERTIES OUTPUT_NAME sdcdae
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET sdcdae_program POST_BUILD WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
    COMMAND sdcdae_program --man > sdcdae.1
    COMMAND sdcdae_program --bash-completion > sdcdae.bash)
endif()
