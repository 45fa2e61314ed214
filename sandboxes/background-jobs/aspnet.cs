using Microsoft.EntityFrameworkCore;

namespace Loadbearing.BackgroundJobs;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapPost("/reports",
            async (ReportQuery query, IRenderer renderer, CancellationToken ct) =>
            TypedResults.Ok(await renderer.RenderAsync(query, ct)));
        #endregion
    }

    public static void MapGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddHostedService<ReportWorker>();
        var app = builder.Build();

        app.MapPost("/reports",
            async (ReportQuery query, ReportsDb db, IJobQueue queue) =>
        {
            var report = new Report { Id = Guid.CreateVersion7() };
            db.Reports.Add(report);
            await db.SaveChangesAsync();
            await queue.SendAsync(new Job(report.Id, query));
            return TypedResults.Accepted($"/reports/{report.Id}");
        });

        app.MapGet("/reports/{id:guid}", async (Guid id, ReportsDb db) =>
            await db.Reports.FindAsync(id) is { } report
                ? Results.Ok(new { Done = report.Body != null, report.Body })
                : Results.NotFound());
        #endregion
    }
}

#region good
public class ReportWorker(
    IJobQueue queue, IServiceScopeFactory scopes, ILogger<ReportWorker> log)
    : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stopping) =>
        Parallel.ForEachAsync(
            queue.ReceiveAsync(stopping),
            new ParallelOptions
            {
                MaxDegreeOfParallelism = 8,
                CancellationToken = stopping,
            },
            BuildAsync);

    private async ValueTask BuildAsync(Job job, CancellationToken ct)
    {
        // A hosted service has no scope, and each job needs its own DbContext.
        await using var scope = scopes.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<ReportsDb>();
        var renderer = scope.ServiceProvider.GetRequiredService<IRenderer>();
        try
        {
            var body = await renderer.RenderAsync(job.Query, ct);
            await db.Reports
                .Where(r => r.Id == job.Id)
                .ExecuteUpdateAsync(s => s.SetProperty(r => r.Body, body), ct);
            await queue.AckAsync(job, ct);
        }
        catch (Exception error) when (!ct.IsCancellationRequested)
        {
            // Unacknowledged, the job comes back when its lease runs out.
            log.LogError(error, "Report {Id} failed", job.Id);
        }
    }
}
#endregion

public record ReportQuery(int Account);

public record Job(Guid Id, ReportQuery Query);

public interface IRenderer
{
    Task<string> RenderAsync(ReportQuery query, CancellationToken ct);
}

public interface IJobQueue
{
    Task SendAsync(Job job);
    IAsyncEnumerable<Job> ReceiveAsync(CancellationToken ct);
    Task AckAsync(Job job, CancellationToken ct);
}

public class Report
{
    public Guid Id { get; set; }
    public string? Body { get; set; }
}

public class ReportsDb(DbContextOptions<ReportsDb> options) : DbContext(options)
{
    public DbSet<Report> Reports => Set<Report>();
}
