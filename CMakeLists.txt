cmake_minimum_required(VERSION 3.15)
project(wavescatter CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS native/*.cpp)
add_library(wavescatter SHARED ${SOURCES} ${CMAKE_JS_SRC})
set_target_properties(wavescatter PROPERTIES PREFIX "" SUFFIX ".node" CXX_VISIBILITY_PRESET hidden)
target_include_directories(wavescatter PRIVATE native)
target_include_directories(wavescatter SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(wavescatter PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS
                           NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_compile_options(wavescatter PRIVATE -O3 -ffp-contract=fast -fno-math-errno -Wall -Wextra -Wno-psabi)

find_package(OpenMP REQUIRED)
target_link_libraries(wavescatter PRIVATE ${CMAKE_JS_LIB} OpenMP::OpenMP_CXX fftw3 openblas)
# OpenMP's idle threads outlive a worker thread that loaded the addon, so it must never be unloaded.
target_link_options(wavescatter PRIVATE -Wl,-z,nodelete)
