# What `cmake --install` and `cpack` deliver: the program, the shared library with its headers, the files that let
# CMake and pkg-config find it, the manual page and the shell completions.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The shared library is the public layer's objects, linked again: nothing is compiled twice.
add_library(halftruth_shared SHARED $<TARGET_OBJECTS:halftruth_api>)
add_library(halftruth::halftruth ALIAS halftruth_shared)
target_link_libraries(halftruth_shared PRIVATE halftruth_logics halftruth_controller halftruth_generate)
target_include_directories(halftruth_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(halftruth_shared INTERFACE cxx_std_20)
target_link_options(halftruth_shared PRIVATE LINKER:--gc-sections,--exclude-libs,ALL)
# GMP keeps pointers to our allocator, so the library must stay loaded.
target_link_options(halftruth_shared PRIVATE LINKER:-z,nodelete)
# Programs for an earlier version still build. Until version 1 they must be built again, as structures may grow.
set_target_properties(halftruth_shared PROPERTIES
  OUTPUT_NAME halftruth
  EXPORT_NAME halftruth
  LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

install(TARGETS ${HALFTRUTH_PROGRAMS})
install(TARGETS halftruth_shared EXPORT halftruth)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/halftruth TYPE INCLUDE)

set(staged ${PROJECT_BINARY_DIR}/package)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/halftruth)
install(EXPORT halftruth NAMESPACE halftruth:: FILE halftruthConfig.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(${staged}/halftruthConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${staged}/halftruthConfigVersion.cmake DESTINATION ${cmake_folder})

# Paths are relative to the file itself, so that they hold under `cmake --install --prefix`.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(CONFIGURE OUTPUT ${staged}/halftruth.pc @ONLY CONTENT [[
libdir=${pcfiledir}/..
includedir=${pcfiledir}/@to_headers@

Name: halftruth
Description: @PROJECT_DESCRIPTION@
Version: @PROJECT_VERSION@
Cflags: -I${includedir}
Libs: -L${libdir} -lhalftruth
]])
install(FILES ${staged}/halftruth.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# halftruth_install_page(NAME FOLDER OPTIONS...) installs what the program prints under those options.
function(halftruth_install_page name folder)
  list(JOIN ARGN " " options)
  install(CODE "execute_process(COMMAND \"$<TARGET_FILE:halftruth>\" ${options} OUTPUT_FILE \"${staged}/${name}\"
                                COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${staged}/${name} DESTINATION ${folder})
endfunction()

if(NOT CMAKE_CROSSCOMPILING)
  halftruth_install_page(halftruth.1 ${CMAKE_INSTALL_MANDIR}/man1 --manual)
  halftruth_install_page(halftruth ${CMAKE_INSTALL_DATADIR}/bash-completion/completions --completions bash)
  halftruth_install_page(_halftruth ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions --completions zsh)
  halftruth_install_page(halftruth.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d --completions fish)
endif()

install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/NOTICE TYPE DOC OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples ${PROJECT_SOURCE_DIR}/licenses TYPE DOC
        OPTIONAL PATTERN CMakeLists.txt EXCLUDE)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "halftruth" CACHE STRING "The Maintainer field of the Debian package")
  set(CPACK_PACKAGE_DESCRIPTION
      "Satisfiability, proofs, bounds, cores and repairs in Lukasiewicz, Godel and product logic,\n\
as a command and as a library for C++ and C.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS z3)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  # Only the default component: the Python module has its own package.
  set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};${PROJECT_NAME};Unspecified;/")
  include(CPack)
endif()
