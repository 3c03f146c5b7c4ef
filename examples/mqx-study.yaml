# What each part of MQX is worth to the bundled kernels. It needs AVX-512.
#
#     pisa study examples/mqx-study.yaml -o results
features: [[mul], [carry], [mul, carry]]
workloads:
  - {name: add, file: ../kernels/blas.c, kernel: add_paper}
  - {name: multiply, file: ../kernels/blas.c, kernel: mul_paper}
  - {name: axpy, file: ../kernels/blas.c, kernel: axpy_paper}
  - {name: NTT, file: ../kernels/ntt.c, kernel: ntt_paper}
sweep: {instruction: vpmulq, latency: [4, 8, 16]}
