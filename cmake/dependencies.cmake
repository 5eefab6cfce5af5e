# Third-party libraries that every layer may use. Archives are preferred for executables: each shared library costs
# more to load than a small problem costs to solve.
find_package(Threads REQUIRED)

function(halftruth_find_library name header package)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${name})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    message(FATAL_ERROR "lib${name} and its headers are needed (Debian and Ubuntu: ${package})")
  endif()
  add_library(halftruth_${name} INTERFACE)
  target_include_directories(halftruth_${name} SYSTEM INTERFACE ${${name}_INCLUDE_DIR})
  target_link_libraries(halftruth_${name} INTERFACE ${${name}_LIBRARY})
endfunction()

halftruth_find_library(gmp gmp.h libgmp-dev)
halftruth_find_library(mpfr mpfr.h libmpfr-dev)
file(STRINGS ${mpfr_INCLUDE_DIR}/mpfr.h mpfr_major REGEX "^#define MPFR_VERSION_MAJOR ")
string(REGEX MATCH "[0-9]+" mpfr_major "${mpfr_major}")
if(mpfr_major AND mpfr_major LESS 4)
  message(FATAL_ERROR "MPFR 4 or later is needed, but ${mpfr_INCLUDE_DIR}/mpfr.h is of version ${mpfr_major}")
endif()
halftruth_find_library(z zlib.h zlib1g-dev)
halftruth_find_library(cadical cadical.hpp libcadical-dev)

add_library(halftruth_dependencies INTERFACE)
target_link_libraries(halftruth_dependencies INTERFACE halftruth_mpfr halftruth_gmp halftruth_z Threads::Threads
                                                       ${CMAKE_DL_LIBS})
