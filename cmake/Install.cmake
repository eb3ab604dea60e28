# Everything installed finds the rest by relative paths, so the tree can be moved.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sdcdae)
file(RELATIVE_PATH include_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})

# Users' programs need a RUNPATH to find the library, except under /usr, where the .deb goes too.
function(sdcdae_install_pc name description requires libraries)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/sdcdae.pc.in pkgconfig-system/${name}.pc @ONLY)
  set(rpath "-Wl,-rpath,\${libdir} ")
  configure_file(${PROJECT_SOURCE_DIR}/cmake/sdcdae.pc.in pkgconfig-own/${name}.pc @ONLY)
  install(CODE [[
    set(pc_kind own)
    if(CMAKE_INSTALL_PREFIX MATCHES "(^|/DEB/[^/]+)/usr/?$")
      set(pc_kind system)
    endif()]])
  install(FILES "${PROJECT_BINARY_DIR}/pkgconfig-\${pc_kind}/${name}.pc"
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

install(TARGETS sdcdae EXPORT sdcdae)
install(EXPORT sdcdae NAMESPACE sdcdae:: DESTINATION ${package_folder} FILE sdcdaeTargets.cmake)
install(FILES solvers/include/sdcdae/sdcdae.h solvers/include/sdcdae/model.h solvers/include/sdcdae/method.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/sdcdae)
install(FILES cmake/sdcdaeConfig.cmake ${PROJECT_BINARY_DIR}/sdcdaeConfigVersion.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(sdcdaeConfigVersion.cmake COMPATIBILITY SameMajorVersion)
sdcdae_install_pc(sdcdae "${PROJECT_DESCRIPTION}" "" "-lsdcdae -lm")

if(TARGET sdcdae_mpi)
  install(TARGETS sdcdae_mpi EXPORT sdcdae_mpi)
  install(EXPORT sdcdae_mpi NAMESPACE sdcdae:: DESTINATION ${package_folder} FILE sdcdaeMpiTargets.cmake)
  install(FILES solvers/include/sdcdae/mpi.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/sdcdae)
  sdcdae_install_pc(sdcdae-mpi "MPI exchanges for sdcdae; compile with mpicc" sdcdae -lsdcdae_mpi)
endif()

if(SDCDAE_SUITE)
  set(data ${CMAKE_INSTALL_DATADIR}/sdcdae)
  install(TARGETS sdcdae_program)
  install(DIRECTORY experiments reference-data DESTINATION ${data})
  install(DIRECTORY results/baseline-quick DESTINATION ${data}/results)
  install(DIRECTORY scripts/templates DESTINATION ${data}/scripts)
  install(PROGRAMS scripts/reproduce.slurm DESTINATION ${data}/scripts)
  if(NOT CMAKE_CROSSCOMPILING) # the program writes them
    install(FILES ${PROJECT_BINARY_DIR}/sdcdae.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${PROJECT_BINARY_DIR}/sdcdae.bash RENAME sdcdae
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  endif()
  install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(FILES README.md REPRODUCE.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()

if(top_level)
  set(CPACK_GENERATOR TGZ DEB)
  set(CPACK_PACKAGE_CONTACT "The sdcdae maintainers")
  set(CPACK_PACKAGE_VENDOR sdcdae)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  if(SDCDAE_SUITE)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mpi-default-bin, fonts-liberation, python3-numpy, libpython3-dev")
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libsuitesparse-dev, r-cran-desolve, valgrind")
  endif()
  include(CPack)
endif()
