/* The common functions, each for double, float (sqrtf) and long double (sqrtl). */
#pragma once

#define M_E 2.7182818284590452354
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440

#define HUGE_VAL __builtin_huge_val()
#define HUGE_VALF __builtin_huge_valf()
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")

#define isnan(x) __builtin_isnan(x)
#define isinf(x) __builtin_isinf_sign(x)
#define isfinite(x) __builtin_isfinite(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)

#define __UNARY(name)                                                                              \
    double name(double x);                                                                         \
    float name##f(float x);                                                                        \
    long double name##l(long double x)
#define __BINARY(name)                                                                             \
    double name(double x, double y);                                                               \
    float name##f(float x, float y);                                                               \
    long double name##l(long double x, long double y)

__UNARY(sqrt);
__UNARY(cbrt);
__UNARY(fabs);
__UNARY(floor);
__UNARY(ceil);
__UNARY(trunc);
__UNARY(round);
__UNARY(rint);
__UNARY(exp);
__UNARY(exp2);
__UNARY(log);
__UNARY(log2);
__UNARY(log10);
__UNARY(sin);
__UNARY(cos);
__UNARY(tan);
__UNARY(asin);
__UNARY(acos);
__UNARY(atan);
__UNARY(sinh);
__UNARY(cosh);
__UNARY(tanh);
__BINARY(pow);
__BINARY(fmod);
__BINARY(hypot);
__BINARY(atan2);
__BINARY(fmin);
__BINARY(fmax);

long lround(double x);
double ldexp(double x, int exponent);
long double ldexpl(long double x, int exponent);
double modf(double x, double *whole);
