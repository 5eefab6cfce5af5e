# pip builds this folder, through scikit-build-core.
if(NOT SKBUILD)
  return()
endif()

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(halftruth_python NB_SUPPRESS_WARNINGS ${sources})
set_target_properties(halftruth_python PROPERTIES OUTPUT_NAME _native UNITY_BUILD ON)
target_link_libraries(halftruth_python PRIVATE halftruth_api)
# Another module in the process may hold other versions of the same symbols.
target_link_options(halftruth_python PRIVATE LINKER:--exclude-libs,ALL)

install(TARGETS halftruth_python LIBRARY DESTINATION halftruth COMPONENT python)
# The command is the program itself: a Python script in front of it would take longer to start than most solves.
foreach(program ${HALFTRUTH_PROGRAMS})
  install(PROGRAMS $<TARGET_FILE:${program}> DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endforeach()
