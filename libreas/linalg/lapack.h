/* The routines of BLAS and LAPACK that reas calls, by their Fortran names. Every OpenBLAS has
 * those, while systems package LAPACKE in different ways, and a host that links GSL would give us
 * that library's slow CBLAS. Matrices go column by column, and the length of each text comes last.
 */
#ifndef REAS_LINALG_LAPACK_H
#define REAS_LINALG_LAPACK_H

#include <complex.h>
#include <stddef.h>
#include <stdint.h>

typedef int32_t lapack_int;

void zgemm_(const char *a_form, const char *b_form, const lapack_int *rows,
            const lapack_int *columns, const lapack_int *inner, const double complex *alpha,
            const double complex *a, const lapack_int *a_stride, const double complex *b,
            const lapack_int *b_stride, const double complex *beta, double complex *out,
            const lapack_int *out_stride, size_t a_form_length, size_t b_form_length);

/* Solves a positive definite system. */
void dposv_(const char *triangle, const lapack_int *size, const lapack_int *num_sides,
            double *matrix, const lapack_int *stride, double *sides, const lapack_int *sides_stride,
            lapack_int *failed, size_t triangle_length);

/* Diagonalizes a Hermitian matrix. */
void zheev_(const char *job, const char *triangle, const lapack_int *size, double complex *matrix,
            const lapack_int *stride, double *values, double complex *work,
            const lapack_int *work_size, double *real_work, lapack_int *failed, size_t job_length,
            size_t triangle_length);

/* The singular value decomposition: by divide and conquer, and by QR iteration. */
void zgesdd_(const char *job, const lapack_int *rows, const lapack_int *columns,
             double complex *matrix, const lapack_int *stride, double *values, double complex *left,
             const lapack_int *left_stride, double complex *right, const lapack_int *right_stride,
             double complex *work, const lapack_int *work_size, double *real_work,
             lapack_int *integer_work, lapack_int *failed, size_t job_length);
void zgesvd_(const char *left_job, const char *right_job, const lapack_int *rows,
             const lapack_int *columns, double complex *matrix, const lapack_int *stride,
             double *values, double complex *left, const lapack_int *left_stride,
             double complex *right, const lapack_int *right_stride, double complex *work,
             const lapack_int *work_size, double *real_work, lapack_int *failed,
             size_t left_job_length, size_t right_job_length);

#endif
