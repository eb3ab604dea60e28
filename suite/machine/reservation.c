/* A reservation is a read lock on the byte with the core's number, in a file that every user can
 * read. So nothing is written, and the kernel drops it when the process ends, however it ends. */
#include "machine/reservation.h"

#include <fcntl.h>
#include <sys/file.h>
#include <time.h>

static const char common_file[] = "/sys/devices/system/cpu/online";

static struct flock lock_on(size_t core, short type) {
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = (off_t)core, .l_len = 1};
}

static bool is_reserved(int file, size_t core) {
    struct flock lock = lock_on(core, F_WRLCK);
    return fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

/* Two runs that start together take turns. One that is stuck must not hold up the others. */
static void await_turn(int file) {
    enum { MOST_TRIES = 200, NANOSECONDS_BETWEEN_TRIES = 5000000 };
    for (int tries = 0; file >= 0 && tries < MOST_TRIES && flock(file, LOCK_EX | LOCK_NB) != 0;
         tries++)
        nanosleep(&(struct timespec){.tv_nsec = NANOSECONDS_BETWEEN_TRIES}, NULL);
}

core_list reserve_close_cores(const cpu_set_t *allowed, int count) {
    int file = open(common_file, O_RDONLY | O_CLOEXEC);
    cpu_set_t vacant = *allowed, taken;
    await_turn(file);
    for (size_t core = 0; core < CPU_SETSIZE; core++)
        if (CPU_ISSET(core, allowed) && is_reserved(file, core))
            CPU_CLR(core, &vacant);
    CPU_XOR(&taken, allowed, &vacant);
    core_list order = {0};
    append_by_closeness(&order, &vacant);
    append_by_closeness(&order, &taken);
    for (size_t i = 0; i < order.count && i < (size_t)count; i++) {
        struct flock lock = lock_on((size_t)order.items[i], F_RDLCK);
        fcntl(file, F_OFD_SETLK, &lock);
    }
    flock(file, LOCK_UN);
    return order;
}

void keep_to_close_cores(int count) {
    cpu_set_t threads = allowed_threads(), cores = cores_of_threads(&threads);
    core_list order = reserve_close_cores(&cores, count);
    for (size_t i = (size_t)count; i < order.count; i++)
        CPU_CLR((size_t)order.items[i], &cores);
    threads = threads_of_cores(&cores);
    bind_to_threads(&threads);
}
