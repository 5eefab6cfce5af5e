add_library(halftruth_options INTERFACE)
# Wide vectors pass only between functions that are always inlined, so their calling convention does not matter.
# No contraction: a fused multiply-add would make a seeded search differ between processors.
target_compile_options(halftruth_options INTERFACE -Wall -Wextra -Wshadow -Werror=switch -Wno-psabi -ffp-contract=off)
target_compile_options(halftruth_options INTERFACE $<$<BOOL:${HALFTRUTH_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  # GCC 12 sees overlapping copies in sound uses of std::string.
  target_compile_options(halftruth_options INTERFACE -Wno-restrict)
endif()
# Intel's Skylake and its kin decode a jump anew each time if it crosses such a boundary, which costs reading 4 percent.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-Wa,-mbranches-within-32B-boundaries HALFTRUTH_ALIGNS_JUMPS)
if(HALFTRUTH_ALIGNS_JUMPS)
  target_compile_options(halftruth_options INTERFACE $<$<CONFIG:Release>:-Wa,-mbranches-within-32B-boundaries>)
endif()
target_include_directories(halftruth_options INTERFACE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)

# halftruth_layer(NAME USES...) makes the library halftruth_NAME of everything under src/NAME.
function(halftruth_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  list(TRANSFORM ARGN PREPEND halftruth_ OUTPUT_VARIABLE uses)
  if(NOT sources)
    add_library(halftruth_${name} INTERFACE)
    target_link_libraries(halftruth_${name} INTERFACE ${uses} halftruth_options halftruth_dependencies)
    return()
  endif()
  add_library(halftruth_${name} STATIC ${sources})
  target_link_libraries(halftruth_${name} PUBLIC ${uses} halftruth_options halftruth_dependencies)
  if(name IN_LIST HALFTRUTH_OPTIMIZED_LAYERS)
    target_compile_options(halftruth_${name} PRIVATE -O1)
  endif()
endfunction()

# halftruth_unity_apart(NAME FOLDERS...) gives each src/NAME/FOLDER a unity file of its own, so that cores share a layer.
function(halftruth_unity_apart name)
  get_target_property(all halftruth_${name} SOURCES)
  set_source_files_properties(${all} PROPERTIES UNITY_GROUP rest)
  foreach(folder ${ARGN})
    set(sources ${all})
    list(FILTER sources INCLUDE REGEX "/src/${name}/${folder}/")
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_target_properties(halftruth_${name} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# halftruth_optimize(LEVEL NAMES...) lowers the release build's level where little time is spent, to compile sooner.
function(halftruth_optimize level)
  foreach(name ${ARGN})
    target_compile_options(halftruth_${name} PRIVATE $<$<CONFIG:Release>:${level}>)
  endforeach()
endfunction()
