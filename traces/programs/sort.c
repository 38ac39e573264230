/* Sorts the same 2,048 numbers, which fill 64 pages of 256 bytes, in three ways. */
#define N 2048

_Alignas(4096) long items[N], spare[N];

#define SWAP(i, j) do { long held = items[i]; items[i] = items[j]; items[j] = held; } while (0)

void quicksort(long low, long high) {
    if (low >= high)
        return;
    long pivot = items[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (items[i] < pivot) i++;
        while (items[j] > pivot) j--;
        if (i <= j) {
            SWAP(i, j);
            i++, j--;
        }
    }
    quicksort(low, j);
    quicksort(i, high);
}

static void sift_down(long parent, long size) {
    long item = items[parent];
    for (long child; (child = 2 * parent + 1) < size; parent = child) {
        if (child + 1 < size && items[child + 1] > items[child])
            child++;
        if (items[child] <= item)
            break;
        items[parent] = items[child];
    }
    items[parent] = item;
}

void heapsort(void) {
    for (long parent = N / 2 - 1; parent >= 0; parent--)
        sift_down(parent, N);
    for (long size = N - 1; size > 0; size--) {
        SWAP(0, size);
        sift_down(0, size);
    }
}

void mergesort(long low, long end) {
    if (end - low < 2)
        return;
    long middle = (low + end) / 2, i = low, j = middle;
    mergesort(low, middle);
    mergesort(middle, end);
    for (long k = low; k < end; k++)
        spare[k] = j == end || (i < middle && items[i] <= items[j]) ? items[i++] : items[j++];
    for (long k = low; k < end; k++)
        items[k] = spare[k];
}

static void shuffle(void) {
    unsigned long state = 1972;
    for (int i = 0; i < N; i++) {
        state = state * 6364136223846793005UL + 1442695040888963407UL;
        items[i] = state >> 40;
    }
}

static int unsorted(void) {
    for (int i = 1; i < N; i++)
        if (items[i - 1] > items[i])
            return 1;
    return 0;
}

int main(void) {
    int failed = 0;
    shuffle(), quicksort(0, N - 1), failed |= unsorted();
    shuffle(), heapsort(), failed |= unsorted();
    shuffle(), mergesort(0, N), failed |= unsorted();
    return failed;
}
