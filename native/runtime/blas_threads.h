#pragma once

#include <mutex>

namespace wavescatter {

// Makes BLAS calls from this thread sequential, so that kernels can split work among their own threads.
void use_sequential_blas();

// Lets BLAS and LAPACK use several threads while it lives. OpenBLAS keeps that count, and the buffers that go
// with it, in globals, so only one such scope exists at a time.
class ThreadedBlas {
 public:
  explicit ThreadedBlas(int threads);
  ~ThreadedBlas();
  ThreadedBlas(const ThreadedBlas&) = delete;
  ThreadedBlas& operator=(const ThreadedBlas&) = delete;

 private:
  std::unique_lock<std::mutex> lock_;
};

}  // namespace wavescatter
