-- Only queries use these. They are made once a replay has filled their tables, and Verify does without them.

CREATE INDEX notice ON trail (seq) WHERE is_notice;
CREATE INDEX unfinished_session ON session (date) WHERE unfinished;
CREATE INDEX contribution_by_source ON contribution (source, code, date);
