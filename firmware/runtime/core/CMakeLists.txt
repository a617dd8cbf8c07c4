# In your project: add_subdirectory(this-folder) and target_link_libraries(your-firmware PRIVATE auscult)
cmake_minimum_required(VERSION 3.13)
project(auscult C)

file(GLOB AUSCULT_SOURCES CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/auscult*.c)
add_library(auscult STATIC ${AUSCULT_SOURCES})
target_include_directories(auscult PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
set_target_properties(auscult PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # The instruction counts hold for -O2.
  target_compile_options(auscult PRIVATE -O2 -Wall -Wextra -ffunction-sections -fdata-sections)
endif()

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR AND NOT CMAKE_CROSSCOMPILING)
  add_executable(stream examples/stream.c)
  target_link_libraries(stream PRIVATE auscult)
endif()
