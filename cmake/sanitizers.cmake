set(HALFTRUTH_SANITIZERS "" CACHE STRING "What to pass to -fsanitize, such as address,undefined")
if(HALFTRUTH_SANITIZERS)
  add_compile_options(-fsanitize=${HALFTRUTH_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS HALFTRUTH_SANITIZED)
  add_link_options(-fsanitize=${HALFTRUTH_SANITIZERS})
endif()

# Optimising instrumented code nearly triples the time to compile it. That pays only for the layers in which the tests
# spend their time, and not for the few tests that run under ThreadSanitizer. Fuzzers run long, so they get it all.
set(HALFTRUTH_OPTIMIZED_LAYERS "")
if(HALFTRUTH_SANITIZERS MATCHES "fuzzer")
  add_compile_options(-O1)
elseif(HALFTRUTH_SANITIZERS MATCHES "address")
  set(HALFTRUTH_OPTIMIZED_LAYERS number formula linear formats presolve certificate search)
endif()
