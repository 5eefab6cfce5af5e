add_executable(robustness robustness.cpp)
target_link_libraries(robustness PRIVATE halftruth_api)
