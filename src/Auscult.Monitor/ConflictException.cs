namespace Auscult.Monitor;

/// <summary>A request is well formed, but cannot be met as things stand. The message says what to do.</summary>
internal sealed class ConflictException(string message) : Exception(message);
