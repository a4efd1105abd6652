cmake_minimum_required(VERSION 3.15)
project(wavescatter CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

# scripts/toolchain.js finds the libraries and states the flags, for this build and for binding.gyp.
set(TOOLCHAIN ${PROJECT_SOURCE_DIR}/scripts/toolchain.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${TOOLCHAIN})
foreach(stage compile link)
  execute_process(COMMAND node ${TOOLCHAIN} ${stage} OUTPUT_VARIABLE flags RESULT_VARIABLE status
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "node ${TOOLCHAIN} ${stage} failed: ${status}")
  endif()
  separate_arguments(${stage}_flags UNIX_COMMAND "${flags}")
endforeach()

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS native/*.cpp)
add_library(wavescatter SHARED ${SOURCES} ${CMAKE_JS_SRC})
set_target_properties(wavescatter PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(wavescatter PRIVATE native)
target_include_directories(wavescatter SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_options(wavescatter PRIVATE ${compile_flags})
target_link_libraries(wavescatter PRIVATE ${CMAKE_JS_LIB} ${link_flags})
