"""The tables, and the steps that bring an older database up to date.

Never change a released step: add one. A database's version is the number of steps it has taken.
"""

MIGRATIONS = [
    """
    CREATE TABLE schema_version (version INTEGER NOT NULL);
    INSERT INTO schema_version VALUES (0);

    CREATE TABLE runs (
        id VARCHAR PRIMARY KEY,
        created TIMESTAMP NOT NULL,  -- every time is UTC
        state VARCHAR NOT NULL,
        origin VARCHAR NOT NULL,
        method VARCHAR NOT NULL,
        name VARCHAR NOT NULL,
        notes VARCHAR NOT NULL,
        author VARCHAR NOT NULL,
        archived BOOLEAN NOT NULL,
        parent VARCHAR,
        study VARCHAR,
        "case" VARCHAR NOT NULL,
        variant VARCHAR NOT NULL,
        version VARCHAR NOT NULL,
        settings_json VARCHAR NOT NULL,
        centre VARCHAR NOT NULL,
        shift VARCHAR NOT NULL,
        shift_date DATE,
        listed INTEGER NOT NULL,
        problem_key VARCHAR NOT NULL,
        from_roster BOOLEAN NOT NULL,
        cores INTEGER,
        status VARCHAR,
        controllers INTEGER,
        lower_bound INTEGER,
        score DOUBLE,
        seconds DOUBLE,
        seconds_to_legal DOUBLE,
        failure VARCHAR
    );

    CREATE TABLE studies (
        id VARCHAR PRIMARY KEY,
        name VARCHAR NOT NULL,
        manifest VARCHAR NOT NULL,
        failures VARCHAR NOT NULL,
        author VARCHAR NOT NULL,
        created TIMESTAMP NOT NULL
    );

    CREATE TABLE centres (name VARCHAR PRIMARY KEY, saved TIMESTAMP NOT NULL);

    -- Whatever is bulky belongs to a run, study or centre as an attachment, and is stored once.
    CREATE TABLE attachments (
        kind VARCHAR NOT NULL,
        owner VARCHAR NOT NULL,
        role VARCHAR NOT NULL,
        name VARCHAR NOT NULL,
        digest VARCHAR NOT NULL
    );
    CREATE TABLE contents (digest VARCHAR PRIMARY KEY, compressed BLOB NOT NULL);
    """,
]
