/* Multiplies two matrices directly and in blocks. Each row fills one page of 256 bytes. */
#include <string.h>

#define N 32
#define BLOCK 8

_Alignas(4096) long a[N][N], b[N][N], c[N][N], d[N][N];

void naive(void) {
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            long sum = 0;
            for (int k = 0; k < N; k++)
                sum += a[i][k] * b[k][j];
            c[i][j] = sum;
        }
}

void blocked(void) {
    for (int k0 = 0; k0 < N; k0 += BLOCK)
        for (int i0 = 0; i0 < N; i0 += BLOCK)
            for (int j0 = 0; j0 < N; j0 += BLOCK)
                for (int i = i0; i < i0 + BLOCK; i++)
                    for (int j = j0; j < j0 + BLOCK; j++) {
                        long sum = 0;
                        for (int k = k0; k < k0 + BLOCK; k++)
                            sum += a[i][k] * b[k][j];
                        d[i][j] += sum;
                    }
}

int main(void) {
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            a[i][j] = i + 2 * j;
            b[i][j] = 3 * i - j;
        }
    naive();
    blocked();
    return memcmp(c, d, sizeof c) != 0;
}
