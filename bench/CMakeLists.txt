option(HALFTRUTH_BENCHMARKS "Build the micro benchmarks" OFF)
if(NOT HALFTRUTH_BENCHMARKS)
  return()
endif()

find_package(benchmark REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS micro/*.cpp)
add_executable(microbenchmarks ${sources})
target_link_libraries(microbenchmarks PRIVATE halftruth_api benchmark::benchmark_main)
