# Nothing here may include or link the library or the problems.
# The flags keep every operation as it is written, so that all builds print the same references.
add_compile_options(${SDCDAE_WARNINGS} -ffp-contract=off -fno-tree-vectorize)
include_directories(. include ${CMAKE_CURRENT_BINARY_DIR})

set(refined ${PROJECT_SOURCE_DIR}/reference-data/andrews-refined.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${refined})
file(STRINGS ${refined} rows REGEX "^[0-9]")
list(TRANSFORM rows REPLACE "," "L,")
list(JOIN rows "L},\n{" rows)
file(CONFIGURE OUTPUT andrews_stored.inc CONTENT "{${rows}L}\n")

file(GLOB sources CONFIGURE_DEPENDS *.c problems/*.c)
set(in_both_precisions ${sources})
list(FILTER in_both_precisions EXCLUDE REGEX "/(andrews_solution|collocation|generator|tolerances|workspace)\\.c$")

add_library(sdcdae_generator_double OBJECT ${in_both_precisions})
target_compile_definitions(sdcdae_generator_double PRIVATE IN_DOUBLE)
add_library(sdcdae_generator STATIC ${sources} $<TARGET_OBJECTS:sdcdae_generator_double>)
target_include_directories(sdcdae_generator INTERFACE include)
target_link_libraries(sdcdae_generator PRIVATE m)
