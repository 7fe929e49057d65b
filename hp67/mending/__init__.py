"""The search for the change that makes a worked example hold. It needs no OCR."""
