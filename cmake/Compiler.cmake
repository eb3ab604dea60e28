# Flags for all of the project's targets, and the helper that builds a kernel for each instruction set.
include(CheckCCompilerFlag)

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${top_level})
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
add_compile_definitions(_GNU_SOURCE)

# A parent project with no build type would leave the library unoptimised, and many times slower.
if(NOT top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND
   NOT CMAKE_C_FLAGS MATCHES "(^| )-O")
  string(APPEND CMAKE_C_FLAGS " ${CMAKE_C_FLAGS_RELEASE}")
endif()

# Neither flag changes a value: one honours `omp simd`, the other lets sqrt be an instruction.
set(SDCDAE_FLAGS -fopenmp-simd -fno-math-errno)
if(SDCDAE_NATIVE)
  check_c_compiler_flag(-march=native HAVE_MARCH_NATIVE)
  if(HAVE_MARCH_NATIVE)
    list(APPEND SDCDAE_FLAGS -march=native)
  endif()
endif()
if(SDCDAE_SANITIZE OR SDCDAE_FUZZ)
  list(APPEND SDCDAE_FLAGS -fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=address,undefined)
endif()
if(SDCDAE_FUZZ)
  list(APPEND SDCDAE_FLAGS -fsanitize=fuzzer-no-link)
endif()
add_compile_options(${SDCDAE_FLAGS})

set(SDCDAE_WARNINGS -Wall -Wextra -Wconversion $<$<BOOL:${SDCDAE_WERROR}>:-Werror>)

set(SDCDAE_ISAS portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND SDCDAE_ISAS avx2 avx512)
  add_compile_definitions(SDC_X86_KERNELS)
endif()
set(SDCDAE_FLAGS_avx2 -mavx2 -mfma)
set(SDCDAE_FLAGS_avx512 -mavx512f -mavx512dq -mfma -mprefer-vector-width=512)

# Compiles the sources once for each instruction set, with the settings of `like`, and lists the
# objects in the variable `objects`.
function(sdcdae_add_kernels like objects)
  set(all "")
  foreach(isa IN LISTS SDCDAE_ISAS)
    add_library(${like}_${isa} OBJECT ${ARGN})
    target_include_directories(${like}_${isa} PRIVATE $<TARGET_PROPERTY:${like},INCLUDE_DIRECTORIES>)
    target_compile_definitions(${like}_${isa} PRIVATE SDC_ISA=${isa} SDC_ISA_IS_${isa}
                               $<TARGET_PROPERTY:${like},COMPILE_DEFINITIONS>)
    target_compile_options(${like}_${isa} PRIVATE ${SDCDAE_FLAGS_${isa}})
    list(APPEND all $<TARGET_OBJECTS:${like}_${isa}>)
  endforeach()
  set(${objects} ${all} PARENT_SCOPE)
endfunction()
