# A problem's callbacks have fixed signatures and seldom need every argument.
add_compile_options(${SDCDAE_WARNINGS} -Wno-unused-parameter)
find_package(LAPACK REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET GLOBAL fftw3)
pkg_check_modules(SLEEF IMPORTED_TARGET GLOBAL sleef)

set(refined_csv ${PROJECT_SOURCE_DIR}/reference-data/andrews-refined.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${refined_csv})
file(STRINGS ${refined_csv} rows REGEX "^[0-9]")
list(JOIN rows "},\n{" rows)
file(CONFIGURE OUTPUT andrews_refined.inc CONTENT "{${rows}}\n")

foreach(table test-set large)
  set(csv ${PROJECT_SOURCE_DIR}/reference-data/${table}.csv)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${csv})
  file(STRINGS ${csv} rows REGEX ",[0-9]")
  list(TRANSFORM rows REPLACE "^([-a-z0-9]+)(,.*)$" "{\"\\1\"\\2}")
  list(JOIN rows ",\n" rows)
  string(REPLACE - _ name ${table})
  file(CONFIGURE OUTPUT ${name}.inc CONTENT "${rows}\n")
endforeach()
file(GLOB families CONFIGURE_DEPENDS test_set/*.c large/*.c implicit/*.c)

add_library(sdcdae_problems STATIC
  problems.c linear/linear.c andrews/andrews.c andrews/authors.c andrews/jacobian.c
  reaction_diffusion/authors.c reaction_diffusion/equations.c reaction_diffusion/mode_jacobian.c
  reaction_diffusion/model.c reaction_diffusion/spectral.c
  akzo.c pendulum.c robertson.c switching.c transistor.c heat_modes.c prothero_robinson.c synthetic.c
  ${families})
target_include_directories(sdcdae_problems PUBLIC . PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(sdcdae_problems PUBLIC sdcdae_static PRIVATE PkgConfig::FFTW LAPACK::LAPACK)
if(SLEEF_FOUND)
  target_link_libraries(sdcdae_problems PRIVATE PkgConfig::SLEEF)
  target_compile_definitions(sdcdae_problems PUBLIC HAVE_SLEEF)
endif()
sdcdae_add_kernels(sdcdae_problems kernels linear/batch.c andrews/batch.c andrews/reduced.c
                   reaction_diffusion/batch.c)
target_sources(sdcdae_problems PRIVATE ${kernels})
