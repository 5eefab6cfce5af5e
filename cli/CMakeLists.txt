# The command as a library, and the program that calls it. Both see only the public headers.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(halftruth_command STATIC ${sources})
target_include_directories(halftruth_command PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_options(halftruth_command PRIVATE $<TARGET_PROPERTY:halftruth_options,INTERFACE_COMPILE_OPTIONS>)
target_link_libraries(halftruth_command INTERFACE $<LINK_ONLY:halftruth_api>)

add_executable(halftruth main.cpp)
target_link_libraries(halftruth PRIVATE halftruth_command)
set_target_properties(halftruth PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Loading a shared library takes longer than most problems do, so the program takes archives where there are any.
# The C library stays shared, since SCIP is reached through dlopen.
option(HALFTRUTH_LINK_ARCHIVES "Link the halftruth program's libraries statically" ON)
if(NOT HALFTRUTH_LINK_ARCHIVES OR HALFTRUTH_SANITIZERS OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

set_target_properties(halftruth PROPERTIES TAKES_ARCHIVES ON)
foreach(name gmp mpfr z)
  cmake_path(REPLACE_FILENAME ${name}_LIBRARY lib${name}.a OUTPUT_VARIABLE archive)
  if(EXISTS ${archive})
    set_property(TARGET halftruth_${name} PROPERTY INTERFACE_LINK_LIBRARIES
                 "$<IF:$<BOOL:$<TARGET_PROPERTY:TAKES_ARCHIVES>>,${archive},${${name}_LIBRARY}>")
  endif()
endforeach()

execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.a OUTPUT_VARIABLE archive
                OUTPUT_STRIP_TRAILING_WHITESPACE)
if(IS_ABSOLUTE "${archive}")
  target_link_options(halftruth PRIVATE -static-libstdc++ -static-libgcc)
endif()
target_compile_options(halftruth_options INTERFACE "$<$<CONFIG:Release>:-ffunction-sections;-fdata-sections>")
target_link_options(halftruth PRIVATE -no-pie LINKER:--gc-sections,--as-needed,-O1)
