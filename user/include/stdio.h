#pragma once

#include <bits/seek.h>
#include <bits/types.h>
#include <stdarg.h>

typedef struct __stream FILE;
#if __STDC_HOSTED__ /* programs take its size; the library has the real one */
struct __stream {
    long __private[16];
};
#endif
typedef long fpos_t;

extern FILE *const stdin, *const stdout, *const stderr;

#define EOF (-1)
#define BUFSIZ 1024
#define FILENAME_MAX 4096
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define FOPEN_MAX 16
#define L_tmpnam 20
#define TMP_MAX 238328
#define P_tmpdir "/tmp"

#define __PRINTS(pattern, first) __attribute__((__format__(__printf__, pattern, first)))
#define __SCANS(pattern, first) __attribute__((__format__(__scanf__, pattern, first)))

int printf(const char *format, ...) __PRINTS(1, 2);
int fprintf(FILE *stream, const char *format, ...) __PRINTS(2, 3);
int dprintf(int descriptor, const char *format, ...) __PRINTS(2, 3);
int sprintf(char *buffer, const char *format, ...) __PRINTS(2, 3);
int snprintf(char *buffer, size_t size, const char *format, ...) __PRINTS(3, 4);
int vprintf(const char *format, va_list arguments);
int vfprintf(FILE *stream, const char *format, va_list arguments);
int vdprintf(int descriptor, const char *format, va_list arguments);
int vsprintf(char *buffer, const char *format, va_list arguments);
int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments);
#ifdef _GNU_SOURCE
int asprintf(char **result, const char *format, ...) __PRINTS(2, 3);
int vasprintf(char **result, const char *format, va_list arguments);
#endif

int scanf(const char *format, ...) __SCANS(1, 2);
int fscanf(FILE *stream, const char *format, ...) __SCANS(2, 3);
int sscanf(const char *text, const char *format, ...) __SCANS(2, 3);
int vscanf(const char *format, va_list arguments);
int vfscanf(FILE *stream, const char *format, va_list arguments);
int vsscanf(const char *text, const char *format, va_list arguments);

int fputc(int c, FILE *stream);
int putc(int c, FILE *stream);
int putchar(int c);
int fputs(const char *text, FILE *stream);
int puts(const char *text);
size_t fwrite(const void *items, size_t size, size_t count, FILE *stream);
void perror(const char *prefix);

int fgetc(FILE *stream);
int getc(FILE *stream);
int getchar(void);
int ungetc(int c, FILE *stream);
char *fgets(char *line, int size, FILE *stream);
char *gets(char *line);
ssize_t getline(char **line, size_t *size, FILE *stream);
ssize_t getdelim(char **line, size_t *size, int delimiter, FILE *stream);
size_t fread(void *items, size_t size, size_t count, FILE *stream);

int fflush(FILE *stream);
int fclose(FILE *stream);
int setvbuf(FILE *stream, char *buffer, int mode, size_t size);
void setbuf(FILE *stream, char *buffer);
void setlinebuf(FILE *stream);
int feof(FILE *stream);
int ferror(FILE *stream);
void clearerr(FILE *stream);
int fileno(FILE *stream);

void flockfile(FILE *stream);
int ftrylockfile(FILE *stream);
void funlockfile(FILE *stream);
int getc_unlocked(FILE *stream);
int getchar_unlocked(void);
int putc_unlocked(int c, FILE *stream);
int putchar_unlocked(int c);

FILE *fopen(const char *path, const char *mode);
FILE *freopen(const char *path, const char *mode, FILE *stream);
FILE *fdopen(int descriptor, const char *mode);
FILE *popen(const char *command, const char *mode);
FILE *tmpfile(void);
int pclose(FILE *stream);
int fseek(FILE *stream, long offset, int whence);
long ftell(FILE *stream);
int fseeko(FILE *stream, off_t offset, int whence);
off_t ftello(FILE *stream);
int fgetpos(FILE *stream, fpos_t *place);
int fsetpos(FILE *stream, const fpos_t *place);
char *tmpnam(char *path);
void rewind(FILE *stream);
int remove(const char *path);
int rename(const char *from, const char *to);
