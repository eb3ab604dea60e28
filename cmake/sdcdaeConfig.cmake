# Defines sdcdae::sdcdae, and sdcdae::mpi for find_package(sdcdae COMPONENTS mpi).
include(${CMAKE_CURRENT_LIST_DIR}/sdcdaeTargets.cmake)

if("mpi" IN_LIST sdcdae_FIND_COMPONENTS AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/sdcdaeMpiTargets.cmake)
  enable_language(C)
  find_package(MPI QUIET COMPONENTS C)
  if(MPI_C_FOUND)
    include(${CMAKE_CURRENT_LIST_DIR}/sdcdaeMpiTargets.cmake)
    set(sdcdae_mpi_FOUND TRUE)
  endif()
endif()

foreach(component IN LISTS sdcdae_FIND_COMPONENTS)
  if(sdcdae_FIND_REQUIRED_${component} AND NOT sdcdae_${component}_FOUND)
    set(sdcdae_FOUND FALSE)
    set(sdcdae_NOT_FOUND_MESSAGE "the component '${component}' was not built, or MPI was not found")
  endif()
endforeach()
