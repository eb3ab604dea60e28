# The package sdcdae, in python/ of the build folder. Its binding holds a copy of the library, so
# that it can be installed alone.
find_package(Python3 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python3_FOUND)
  message(STATUS "Without the headers of Python 3.11 or later, models in Python and the package are left out")
  return()
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/sdcdae)
file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.c)
add_library(sdcdae_binding MODULE ${binding_sources})
target_compile_options(sdcdae_binding PRIVATE ${SDCDAE_WARNINGS} -Wno-unused-parameter)
target_compile_definitions(sdcdae_binding PRIVATE Py_LIMITED_API=0x030B0000 PY_SSIZE_T_CLEAN)
target_link_libraries(sdcdae_binding PRIVATE sdcdae_static Python3::Module)
target_link_options(sdcdae_binding PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(sdcdae_binding PROPERTIES PREFIX "" OUTPUT_NAME _binding SUFFIX .abi3.so
                      LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)

file(GLOB modules CONFIGURE_DEPENDS sdcdae/*.py sdcdae/*.pyi sdcdae/py.typed)
add_custom_target(sdcdae_python ALL
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${modules} ${package} VERBATIM)
add_dependencies(sdcdae_python sdcdae_binding)

install(TARGETS sdcdae_binding DESTINATION ${SDCDAE_PYTHON_FOLDER}/sdcdae)
install(FILES ${modules} DESTINATION ${SDCDAE_PYTHON_FOLDER}/sdcdae)
# Under any prefix but Debian's /usr, links lead there from the folders in which Python looks.
install(CODE "set(python_name python${Python3_VERSION_MAJOR}.${Python3_VERSION_MINOR})")
install(CODE [[
  if(NOT CMAKE_INSTALL_PREFIX MATCHES "(^|/DEB/[^/]+)/usr/?$" OR NOT EXISTS /etc/debian_version)
    foreach(site site-packages dist-packages)
      set(folder "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/lib/${python_name}/${site}")
      file(MAKE_DIRECTORY "${folder}")
      if(NOT EXISTS "${folder}/sdcdae")
        file(CREATE_LINK ../../python3/dist-packages/sdcdae "${folder}/sdcdae" SYMBOLIC)
      endif()
    endforeach()
  endif()]])
