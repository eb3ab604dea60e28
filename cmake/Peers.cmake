# Adds GSL and SUNDIALS IDA to the suite where they are found. SUNDIALS_ROOT chooses a SUNDIALS.
find_library(GSL_LIBRARY gsl)
find_path(GSL_INCLUDE_DIR gsl/gsl_odeiv2.h)
if(GSL_LIBRARY AND GSL_INCLUDE_DIR)
  target_sources(sdcdae_suite PRIVATE execution/peers/gsl.c)
  target_include_directories(sdcdae_suite SYSTEM PRIVATE ${GSL_INCLUDE_DIR})
  target_compile_definitions(sdcdae_suite PUBLIC HAVE_GSL)
  # With LAPACK's BLAS first, GSL gets a tuned CBLAS where there is one.
  find_library(GSL_CBLAS_LIBRARY gslcblas)
  target_link_libraries(sdcdae_suite PRIVATE ${GSL_LIBRARY} LAPACK::LAPACK ${GSL_CBLAS_LIBRARY})
endif()

set(SUNDIALS_ROOT "$ENV{SUNDIALS_ROOT}" CACHE PATH "The prefix of a SUNDIALS to use in place of the system's")
set(only_there "")
if(SUNDIALS_ROOT)
  set(only_there PATHS ${SUNDIALS_ROOT} PATH_SUFFIXES include lib lib64 NO_DEFAULT_PATH)
endif()
foreach(found IDA_LIBRARY SUNDIALS_CORE_LIBRARY SUNDIALS_INCLUDE_DIR)
  unset(${found} CACHE) # so that a new SUNDIALS_ROOT takes effect
endforeach()
find_library(IDA_LIBRARY sundials_ida ${only_there})
find_library(SUNDIALS_CORE_LIBRARY sundials_core ${only_there})
find_path(SUNDIALS_INCLUDE_DIR sundials/sundials_context.h ${only_there}) # new in version 6

# SUNDIALS 7 may be linked with an MPI, and two MPIs in one program abort it.
set(foreign_mpi "")
if(SUNDIALS_CORE_LIBRARY)
  file(STRINGS ${SUNDIALS_CORE_LIBRARY} foreign_mpi REGEX "^libmpi(ch)?\\.so[.0-9]*$" LIMIT_COUNT 1)
  foreach(library IN LISTS MPI_C_LIBRARIES)
    file(STRINGS ${library} own_mpi REGEX "^libmpi(ch)?\\.so[.0-9]*$")
    if(foreign_mpi IN_LIST own_mpi)
      set(foreign_mpi "")
    endif()
  endforeach()
endif()

if(foreign_mpi)
  message(WARNING "IDA is left out: ${SUNDIALS_CORE_LIBRARY} needs ${foreign_mpi}, which is not this "
                  "build's MPI. SUNDIALS_ROOT can name another SUNDIALS.")
elseif(IDA_LIBRARY AND SUNDIALS_INCLUDE_DIR)
  set(origin "")
  if(EXISTS /etc/debian_version AND IDA_LIBRARY MATCHES "^/usr/lib/")
    set(origin ", Debian's build")
  endif()
  target_sources(sdcdae_suite PRIVATE execution/peers/ida.c)
  target_include_directories(sdcdae_suite SYSTEM PRIVATE ${SUNDIALS_INCLUDE_DIR})
  target_compile_definitions(sdcdae_suite PUBLIC HAVE_IDA)
  set_source_files_properties(execution/peers/ida.c PROPERTIES COMPILE_DEFINITIONS "IDA_ORIGIN=\"${origin}\"")
  target_link_libraries(sdcdae_suite PRIVATE ${IDA_LIBRARY}
                        $<$<BOOL:${SUNDIALS_CORE_LIBRARY}>:${SUNDIALS_CORE_LIBRARY}>)
elseif(SUNDIALS_ROOT)
  message(FATAL_ERROR "No IDA of SUNDIALS 6 or later was found under ${SUNDIALS_ROOT}")
endif()
