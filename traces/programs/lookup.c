/* Looks up every record of a file in key order: in a sorted table, and in a hash table.
 * The records fill 48 pages of 256 bytes, and the hash table, three quarters full, 64. */
#define SLOTS 1024
#define RECORDS 768
#define PASSES 8

struct record { long key, value; };

_Alignas(4096) struct record sorted[SLOTS], hashed[SLOTS];

#define KEY(i) (7 * (i) + 1)

static long slot_of(long key) {
    unsigned long mixed = key * 0x9E3779B97F4A7C15UL;
    long slot = (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9UL >> 54;
    while (hashed[slot].key && hashed[slot].key != key)
        slot = (slot + 1) % SLOTS;
    return slot;
}

long by_hashing(void) {
    long sum = 0;
    for (int pass = 0; pass < PASSES; pass++)
        for (long i = 0; i < RECORDS; i++)
            sum += hashed[slot_of(KEY(i))].value;
    return sum;
}

/* Each search goes on from where the last one stopped. */
long in_sequence(void) {
    long sum = 0;
    for (int pass = 0; pass < PASSES; pass++)
        for (long i = 0, place = 0; i < RECORDS; i++) {
            while (sorted[place].key != KEY(i))
                place++;
            sum += sorted[place].value;
        }
    return sum;
}

int main(void) {
    for (long i = 0; i < RECORDS; i++)
        sorted[i] = hashed[slot_of(KEY(i))] = (struct record){KEY(i), i};
    return by_hashing() != in_sequence();
}
