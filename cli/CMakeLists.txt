# The command as a library, and the program that calls it. Both see only the public headers.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(static_)?main\\.cpp$")
add_library(halftruth_command STATIC ${sources})
target_include_directories(halftruth_command PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_options(halftruth_command PRIVATE $<TARGET_PROPERTY:halftruth_options,INTERFACE_COMPILE_OPTIONS>)
halftruth_optimize(-O1 command)
target_link_libraries(halftruth_command INTERFACE $<LINK_ONLY:halftruth_api>)

# Loading a shared library takes longer than most problems do, so the program takes archives where there are any.
option(HALFTRUTH_LINK_ARCHIVES "Link the halftruth program's libraries statically" ON)
if(HALFTRUTH_LINK_ARCHIVES AND NOT HALFTRUTH_SANITIZERS AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(takes_archives ON)
  # Threads in a static program are unreliable before glibc 2.34.
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static)
  set(CMAKE_REQUIRED_LIBRARIES gmp mpfr z cadical)
  check_cxx_source_compiles("#include <features.h>
    static_assert(__GLIBC_PREREQ(2, 34));
    int main() {}" HALFTRUTH_LINKS_STATICALLY)
endif()

# SCIP is reached through dlopen, so a static program has a twin that keeps the C library shared.
if(takes_archives AND HALFTRUTH_LINKS_STATICALLY)
  set(programs halftruth halftruth-dynamic)
  add_executable(halftruth static_main.cpp)
  add_executable(halftruth-dynamic main.cpp)
  add_dependencies(halftruth halftruth-dynamic)
  target_compile_definitions(halftruth PRIVATE HALFTRUTH_TWIN="halftruth-dynamic")
  set(replaced dlopen dlerror _dl_get_origin __register_frame_info __deregister_frame_info)
  list(TRANSFORM replaced PREPEND LINKER:--wrap=)
  target_link_options(halftruth PRIVATE -static LINKER:--eh-frame-hdr ${replaced})
else()
  set(programs halftruth)
  add_executable(halftruth main.cpp)
endif()
set(HALFTRUTH_PROGRAMS ${programs} PARENT_SCOPE)
foreach(program ${programs})
  target_link_libraries(${program} PRIVATE halftruth_command)
endforeach()
set_target_properties(${programs} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT takes_archives)
  return()
endif()

set_target_properties(${programs} PROPERTIES TAKES_ARCHIVES ON)
foreach(name gmp mpfr z cadical)
  cmake_path(REPLACE_FILENAME ${name}_LIBRARY lib${name}.a OUTPUT_VARIABLE archive)
  if(EXISTS ${archive})
    set_property(TARGET halftruth_${name} PROPERTY INTERFACE_LINK_LIBRARIES
                 "$<IF:$<BOOL:$<TARGET_PROPERTY:TAKES_ARCHIVES>>,${archive},${${name}_LIBRARY}>")
  endif()
endforeach()

execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.a OUTPUT_VARIABLE archive
                OUTPUT_STRIP_TRAILING_WHITESPACE)
target_compile_options(halftruth_options INTERFACE "$<$<CONFIG:Release>:-ffunction-sections;-fdata-sections>")
foreach(program ${programs})
  if(IS_ABSOLUTE "${archive}")
    target_link_options(${program} PRIVATE -static-libstdc++ -static-libgcc)
  endif()
  target_link_options(${program} PRIVATE -no-pie LINKER:--gc-sections,--as-needed,-O1)
endforeach()
