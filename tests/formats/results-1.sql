-- A dump of results.sqlite.
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE answers (
    student TEXT NOT NULL, activity TEXT NOT NULL, item TEXT NOT NULL, round INTEGER NOT NULL,
    question TEXT NOT NULL, typed TEXT NOT NULL, answer TEXT NOT NULL, is_right INTEGER,
    slip TEXT NOT NULL, time TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,
    PRIMARY KEY (student, activity, item, round)
);
INSERT INTO "answers" VALUES('007','poll','ab12',1,'Will four do better?','b','No',1,'','2026-12-25 12:30:19');
INSERT INTO "answers" VALUES('007','window','working-set',1,'Which pages?','6 3 2 1','{1 2 3 6}',0,'window too long','2026-12-25 12:30:19');
CREATE TABLE rounds (
    poll TEXT NOT NULL, round INTEGER NOT NULL, closed INTEGER NOT NULL, PRIMARY KEY (poll, round)
);
INSERT INTO "rounds" VALUES('ab12',1,1);
CREATE TABLE students (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL, code TEXT NOT NULL UNIQUE,
    on_roster INTEGER NOT NULL, progress TEXT
);
INSERT INTO "students" VALUES('007','Ann','ann@example.edu','c3ytv95tau',1,'{"version": 2, "lessons": [{"id": "window", "step": "", "solved": ["window"], "done": true}], "practice": [], "route": ""}');
COMMIT;
