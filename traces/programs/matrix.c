/* Adds up a matrix by rows and by columns. Each row fills one page of 4096 bytes. */
#define ROWS 64
#define COLUMNS 512

_Alignas(4096) long matrix[ROWS][COLUMNS];

long by_rows(void) {
    long sum = 0;
    for (int i = 0; i < ROWS; i++)
        for (int j = 0; j < COLUMNS; j++)
            sum += matrix[i][j];
    return sum;
}

long by_columns(void) {
    long sum = 0;
    for (int j = 0; j < COLUMNS; j++)
        for (int i = 0; i < ROWS; i++)
            sum += matrix[i][j];
    return sum;
}

int main(void) {
    for (int i = 0; i < ROWS; i++)
        for (int j = 0; j < COLUMNS; j++)
            matrix[i][j] = i + j;
    return by_rows() != by_columns();
}
